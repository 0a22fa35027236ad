"""The kernel named in every notebook that the kit writes."""

KERNEL = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}
