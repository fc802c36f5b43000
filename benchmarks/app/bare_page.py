"""The least that Streamlit can do: one slider, and the explorer's figure for its value, ready-made."""

from dataclasses import replace

import plotly.graph_objects as go
import streamlit as st

from pwcc.core import solve
from pwcc.core.parameters import PARAMETERS
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.source import demo_source
from pwcc.explorer.stage_pictures import STAGES


@st.cache_resource
def figure(demo: str, size: int, page: str, slider: str, value: float) -> go.Figure:
    settings = replace(Settings(demo, size), **{slider: value})
    run = solve(demo_source(settings).instance, settings.parameters)
    picture = next(stage for stage in STAGES if stage.key == page).pictures[0]
    return go.Figure(picture.figure(Drawing.of(run)).spec)


st.set_page_config(layout="wide", initial_sidebar_state=280)
query = st.query_params
chosen = st.sidebar.select_slider(query["slider"], PARAMETERS[query["slider"]].stops)
st.plotly_chart(
    figure(query["demo"], int(query.get("size", 40)), query["page"], query["slider"], chosen), height=408
)
