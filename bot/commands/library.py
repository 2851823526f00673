"""/library: the saved curves of a server or a user, and the channel's pin."""

from dataclasses import replace

from bot.replies.answer import Record, Reply
from bot.replies.figures import plural, records
from bot.replies.found import spell_age
from bot.replies.tables import table_of
from bot.requests.command import Command, Option
from bot.requests.curves import find_curve
from bot.requests.official import find_official, official_for
from bot.requests.options import NAME, PRIVATE
from bot.requests.request import Request
from bot.requests.saving import save_curve
from engine import InputError
from engine.errors import quoted
from engine.reading.phrases import match_reference, without_lead
from engine.reading.values import read_name


def _name(request: Request) -> str:
    return request.required("name", lambda text: read_name(without_lead(text)))


def _list(request: Request) -> Reply:
    versions = request.library.latest_versions()
    if not versions:
        return Reply(title="Library", headline="No curves yet", notes=("Save one: `/curve 2.0 2.2 2.4 name:eur`.",))
    names, days = [version.name for version in versions], [str(version.as_of) for version in versions]
    rows = records(name=names, version=[version.number for version in versions], as_of=days)
    pin = request.library.pinned()
    return Reply(
        title="Library",
        headline=plural(len(versions), "curve"),
        tables=(table_of({"Name": names, "Ver": [str(version.number) for version in versions], "As of": days}),),
        notes=(f"Pinned in this channel: {quoted(pin.name, 90)}.",) if pin else (),
        rows=rows,
        export=rows,
    )


def _history(request: Request) -> Reply:
    versions = request.library.history(_name(request))
    days, authors = [str(version.as_of) for version in versions], [version.author for version in versions]
    numbers = [version.number for version in versions]
    saved = [version.saved_at.isoformat(timespec="seconds") for version in versions]
    rows = records(version=numbers, saved_at=saved, as_of=days, author=authors)
    shortened = [quoted(author, 12).strip("`") for author in authors]
    return Reply(
        title=f"History of {versions[0].name}",
        headline=f"{plural(len(versions), 'version')}, "
        f"the latest saved {spell_age(request.now - versions[0].saved_at)} ago",
        reading="As of is the curve's date, or else the day it was saved.",
        tables=(table_of({"Ver": list(map(str, numbers)), "As of": days, "By": shortened}),),
        rows=rows,
        export=rows,
    )


def _save(request: Request) -> Reply:
    name = _name(request)
    if not (posted := request.results.last_curve(request.now)) or posted.follows_damage:
        raise InputError("No curve has been posted in this channel. Post one first.", "/curve 2.0 2.2 2.4 name:eur")
    curve = posted.curve
    version, confirmation = save_curve(request, name, curve)
    return Reply(
        title="Curve saved",
        headline=confirmation,
        reading=f"It is the channel's last posted curve, by {quoted(curve.author)}, "
        f"{spell_age(request.now - curve.made_at)} old, "
        f"with {plural(len(curve.spec.tenors), 'quote')} up to {curve.spec.tenors[-1]}.",
        values={"name": version.name, "version": version.number},
        saved_as=version.label,
    )


def _pin(request: Request) -> Reply:
    if "rates" in request.options:
        typed = find_curve(replace(request, offered=[]), "rates").shared
        request.library.confirm(save_curve(request, request.options["name"], typed)[0].label)
    reference = match_reference(request.options["name"], request.today)
    if not reference or reference.shift:
        raise InputError(
            f"Only a saved curve can be pinned, and {quoted(request.options['name'])} is not one. Save it first."
        )
    follows = reference.version is None and reference.on is None
    if official := official_for(request, reference.name):
        shared = find_official(request, official, reference).shared
        request.library.pin_official(official.name, None if follows else shared.spec.date)
        label, values = str(shared.label), Record(name=official.name)
    else:
        version = request.library.pin(reference)
        label, values = version.label, Record(name=version.name, version=version.number)
    # Outside a server's own install, libraries are personal, and so are pins.
    whose = "everyone's" if request.asker.in_server else "your"
    return Reply(
        title="Curve pinned",
        headline=f"{quoted(label, 90)} is now {whose} curve here",
        reading="The pin follows each new version." if follows else "The pin stays on this version.",
        values=values,
    )


def _unpin(request: Request) -> Reply:
    request.library.unpin()
    return Reply(title="Pin removed", headline="This channel's curve is again the last one posted")


def _delete(request: Request) -> Reply:
    name = request.library.delete(_name(request), request.now)
    undo = f"To undo: `/library restore {name}`."
    return Reply(title="Curve deleted", headline=f"Deleted {quoted(name, 90)}", reading=undo, values={"name": name})


def _restore(request: Request) -> Reply:
    name = request.library.restore(_name(request))
    return Reply(
        title="Curve restored", headline=f"Restored {quoted(name, 90)}, with its history", values={"name": name}
    )


_DEMO = "/curve 2.0 2.2 2.4 name:demo"
_SAVED = Option("name", "A saved curve's name", required=True, suggests="saved")
_DECLARED = (
    Command("library list", "The saved curves", (PRIVATE,), ("/library list",), _list),
    Command(
        "library history",
        "Every version of a saved curve",
        (_SAVED, PRIVATE),
        (_DEMO, "/library history demo"),
        _history,
    ),
    Command(
        "library save",
        "Save the channel's last posted curve",
        (replace(NAME, required=True), PRIVATE),
        (_DEMO, "/library save demo"),
        _save,
    ),
    Command(
        "library pin",
        "Make a saved or official curve this channel's curve",
        (replace(_SAVED, suggests="names"), PRIVATE, Option("rates", "Quotes to save under that name first")),
        (_DEMO, "/library pin demo"),
        _pin,
    ),
    Command(
        "library unpin",
        "Go back to the last posted curve",
        (PRIVATE,),
        (_DEMO, "/library pin demo", "/library unpin"),
        _unpin,
    ),
    Command(
        "library delete",
        "Delete a saved curve; it can be restored",
        (_SAVED, PRIVATE),
        (_DEMO, "/library delete demo"),
        _delete,
    ),
    Command(
        "library restore",
        "Bring back a deleted curve",
        (replace(_SAVED, suggests="deleted"), PRIVATE),
        (_DEMO, "/library delete demo", "/library restore demo"),
        _restore,
    ),
)
COMMANDS = tuple(replace(command, is_repeatable=False) for command in _DECLARED)
