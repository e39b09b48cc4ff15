"""The commands of a class: the instructor's console, and a desk that joins it."""

import click

from signalbox.files.errors import InputError, Mistake
from signalbox.i18n import text


@click.command()
@click.option("--port", type=click.IntRange(0, 65535), help="Instead of 7640, or the next that is free.")
@click.pass_context
def classroom(ctx: click.Context, port: int | None) -> None:
    """Open the instructor's console. It listens on this computer alone until you open it to the network."""
    from signalbox.gui.app.launch import launch_console

    ctx.exit(launch_console(ctx.find_root().params.get("language"), port))


@click.command()
@click.argument("address")
@click.argument("code")
@click.argument("name")
@click.option("--idle", is_flag=True, help="Run the clock, and do nothing.")
@click.option("--minutes", type=click.FloatRange(0, 1440), default=180, show_default=True, help="Leave after so long.")
@click.pass_context
def understudy(ctx: click.Context, address: str, code: str, name: str, idle: bool, minutes: float) -> None:
    """Join a class with no window, as a desk that the demonstrator works. Prints what happens, as JSON lines."""
    from signalbox.classroom.addresses import BAD_ADDRESS, read_address
    from signalbox.classroom.headless import attend
    from signalbox.classroom.limits import LONGEST_NAME
    from signalbox.classroom.messages import tidy_name
    from signalbox.classroom.pairing import BAD_CODE, read_code
    from signalbox.classroom.ticket import ticket_for

    if (place := read_address(address)) is None:
        raise InputError(address, Mistake(BAD_ADDRESS))
    if (tidy_code := read_code(code)) is None:
        raise InputError(code, Mistake(BAD_CODE))
    try:
        name = tidy_name(name)
    except ValueError:
        raise InputError(name, Mistake(text("A name has 1 to {most} characters.", most=LONGEST_NAME))) from None
    if complaint := attend(*ticket_for(*place, tidy_code, name), not idle, minutes * 60, click.echo):
        raise InputError(address, Mistake(complaint))
