"""One server for the dashboard and the field view, behind one access check, and a second listener for the Wi-Fi."""

from .serving import DASHBOARD, RECIPE, app_parts, serve

__all__ = ["DASHBOARD", "RECIPE", "app_parts", "serve"]
