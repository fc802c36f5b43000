"""One module for each page, with a function from a `View` to HTML. Nothing here needs Streamlit or a browser."""
