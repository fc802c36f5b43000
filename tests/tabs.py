"""Use the explorer with no browser: render a state, and send the actions that its controls carry."""

import json

import msgspec
from bs4 import BeautifulSoup

from pwcc.explorer.render import render
from pwcc.explorer.state import saving
from pwcc.explorer.state.actions import Action, Navigate, OpenFile
from pwcc.explorer.state.model import State
from pwcc.explorer.state.update import update
from pwcc.explorer.state.versions import current


def html_of(parts):
    """The page with every slot filled."""

    def filled(html):
        soup = BeautifulSoup(html or "", "html.parser")
        for slot in soup.find_all("pwcc-part"):
            slot.append(filled(parts[slot["name"]]))
        return soup

    return filled("".join(f'<pwcc-part name="{name}"></pwcc-part>' for name in ("header", "page", "notices")))


class Tab:
    def __init__(self, page="", query="", opening=None):
        self.state = saving.on_arrival(State(), Navigate(page, query), opening)

    @property
    def view(self):
        return render(self.state)

    @property
    def html(self):
        return html_of(self.view.parts)

    @property
    def text(self):
        return " ".join(self.html.get_text(" ").split())

    @property
    def source(self):
        return current(self.state).source

    def do(self, action):
        self.state = update(self.state, action, lambda: self.view.status)
        return self

    def _send(self, control, values=()):
        action = json.loads(control["data-action"])
        for field, value in dict(values).items():
            outer, _, inner = field.partition(".")
            if inner and isinstance(action[outer], list):
                action[outer].append(value)
            elif inner:
                action[outer][inner] = value
            elif outer:
                action[outer] = value
        return self.do(msgspec.convert(action, Action))

    def buttons(self):
        return [each.get_text().strip() for each in self.html.select("button")]

    def press(self, label):
        controls = self.html.select("button[data-action]:not([disabled]), a[data-action]")
        return self._send(next(each for each in controls if each.get_text().strip().startswith(label)))

    def _field(self, label):
        for field in self.html.select("[data-field]"):
            if (field.get("aria-label") or field.parent.span.get_text()).startswith(label):
                return field
        raise LookupError(label)

    def set(self, label, value):
        field = self._field(label)
        return self._send(field, {field["data-field"]: value})

    def submit(self, label, **values):
        form = next(form for form in self.html.select("form") if form.button.get_text() == label)
        shown = {field["data-field"]: _value(field) for field in form.select("[data-field]")}
        return self._send(form, shown | values)

    def upload(self, text, name="f.csv"):
        action = json.loads(self.html.select_one("input[type=file]")["data-action"])
        kind = type(msgspec.convert(action, Action))
        return self.do(kind(name, text.encode()))

    def open(self, text, name="f.csv"):
        return self.do(OpenFile(name, text.encode()))

    def download(self, label):
        view = self.view
        button = next(
            b for b in html_of(view.parts).select("[data-download]") if b.get_text().startswith(label)
        )
        return view.downloads[button["data-download"]].data().decode("utf-8-sig")

    def reload(self):
        """As after a restart of the server."""
        self.state, notices = saving.load(*saving.save(self.state))
        assert not notices
        return self


def _value(field):
    if field.name == "select":
        return json.loads(field.select_one("[selected]")["value"])
    if field["type"] == "number":
        return float(field["value"]) if field["value"] else None
    return field["value"]
