"""Private. A saved run as one HTML page that needs no network, and as a short Markdown summary."""
