"""What the words of headings, titles and labels mean."""
