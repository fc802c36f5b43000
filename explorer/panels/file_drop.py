"""A file uploader that hands each file over once."""

from collections.abc import Callable

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from pwcc.explorer.panels.binding import watch


def file_drop(label: str, key: str, receive: Callable[[str, bytes], None]) -> None:
    """`receive` gets the file's name and contents. The uploader then empties, ready for a corrected file."""
    turn = st.session_state.setdefault(f"drop-{key}", 0)

    def dropped(file: UploadedFile | None) -> None:
        if file is not None:
            st.session_state[f"drop-{key}"] += 1
            receive(file.name, file.getvalue())

    watch(st.file_uploader, label, f"drop-{key}-{turn}", dropped)
