"""One server for the dashboard and the field view, behind one access check."""

from .serving import DASHBOARD, app_parts, serve

__all__ = ["DASHBOARD", "app_parts", "serve"]
