"""One thin Streamlit page for each stage or tool."""
