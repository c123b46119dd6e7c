"""The chart as a PNG or SVG picture: the times in view, on white, without the selection."""

import math
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QPointF, QRectF, QSizeF
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontInfo,
    QGuiApplication,
    QImage,
    QImageWriter,
    QPainter,
    QPalette,
)
from PySide6.QtSvg import QSvgGenerator

from nwfs_engine._files import replace_file
from nwfs_gui.gantt.frame import Frame
from nwfs_gui.gantt.painting import paint_chart

_LEAST_WIDTH = 1400
_SHARPNESS = 2
# More lanes than this make a picture too tall to use; it then starts at the first lane in view.
_MOST_LANES = 200
_ROOM_AROUND_LANES = 160


def chart_image(view: Frame) -> QImage:
    frame = _picture_frame(view)
    image = QImage(frame.size.toSize() * _SHARPNESS, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_SHARPNESS)
    with QPainter(image) as painter:
        paint_chart(painter, frame, _paper_palette())
    return image


def save_picture(view: Frame, path: Path, title: str) -> None:
    """SVG if `path` ends in .svg, otherwise PNG. Raises OSError."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        _write_svg(_picture_frame(view), buffer, title)
    else:
        QImageWriter(buffer, b"png").write(chart_image(view))
    replace_file(path, lambda file: file.write(buffer.data().data()))


def _write_svg(frame: Frame, target: QIODevice, title: str) -> None:
    # Version 1.1 is the one that can clip.
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    generator.setOutputDevice(target)
    generator.setResolution(round(QGuiApplication.primaryScreen().logicalDotsPerInch()))
    generator.setSize(frame.size.toSize())
    generator.setViewBox(QRectF(QPointF(), frame.size))
    generator.setTitle(title)
    generator.setDescription("")
    with QPainter(generator) as painter:
        paint_chart(painter, frame, _paper_palette(), as_shapes=True)


def _picture_frame(view: Frame) -> Frame:
    content = replace(view.content, selected=(), now=None)
    lanes = min(len(content.layout.rows), _MOST_LANES)
    lane_height = max(view.lane_height, 1.5 * view.face.metrics.height())
    height = content.layout.weights[:lanes].sum() * lane_height + _ROOM_AROUND_LANES
    size = QSizeF(max(view.size.width(), _LEAST_WIDTH), math.ceil(height))
    # Other programs do not know aliases such as "Sans Serif".
    font = QFont(view.font)
    font.setFamily(QFontInfo(font).family())
    unscrolled = Frame(content, size, font, view.first, view.last)
    scroll = unscrolled.lane_top(view.visible_lanes.start) - unscrolled.plot.top()
    return Frame(content, size, font, view.first, view.last, scroll)


def _paper_palette() -> QPalette:
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Base, QColor("white"))
    palette.setColor(QPalette.ColorRole.Text, QColor("#1c1f24"))
    return palette
