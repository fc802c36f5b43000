"""The server's side of an open tab: its state and work, the socket that carries them, and Streamlit's sidebar."""
