"""The rules that the window's chart and the printed chart share. Nothing here draws.

`rows` names the rows, `closures` says when each is closed, `scale` folds long closures away, and
`layout` puts a schedule's operations into them. `labels` and `axis` choose the words that fit.
"""
