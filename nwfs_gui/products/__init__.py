"""The product list: each product's times, given once."""

from nwfs_gui.products.panel import ProductsPanel

__all__ = ["ProductsPanel"]
