"""Draws a Matplotlib figure on a ReportLab page, as lines and text that stay sharp in print."""

from typing import Any

from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Transform
from reportlab.pdfgen.canvas import Canvas

from planner.reports.lettering import font


def draw_figure(figure: Figure, canvas: Canvas) -> None:
    """With its lower left corner at the canvas's origin."""
    figure.set_dpi(72)
    figure.draw(_Renderer(canvas, *figure.bbox.size))


class _Renderer(RendererBase):
    def __init__(self, canvas: Canvas, width: float, height: float) -> None:
        super().__init__()
        self._canvas, self._size = canvas, (width, height)

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._size

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        canvas, outline = self._canvas, self._canvas.beginPath()
        segments = list(path.iter_segments(transform, curves=False, simplify=False))
        if not segments:
            return
        for point, code in segments:
            if code == Path.CLOSEPOLY:
                outline.close()
            else:
                (outline.moveTo if code == Path.MOVETO else outline.lineTo)(*point)
        canvas.saveState()
        if (box := gc.get_clip_rectangle()) is not None:
            clip = canvas.beginPath()
            clip.rect(*box.bounds)
            canvas.clipPath(clip, stroke=0)
        if rgbFace is not None:
            alpha = gc.get_alpha() if gc.get_forced_alpha() or len(rgbFace) < 4 else rgbFace[3]
            canvas.setFillColorRGB(*rgbFace[:3], alpha=alpha)
        canvas.setStrokeColorRGB(*gc.get_rgb())
        canvas.setLineWidth(gc.get_linewidth())
        canvas.setLineJoin(1)
        offset, dashes = gc.get_dashes()
        if dashes is not None:
            canvas.setDash(list(dashes), offset)  # type: ignore[arg-type]
        canvas.drawPath(outline, stroke=gc.get_linewidth() > 0, fill=rgbFace is not None)
        canvas.restoreState()

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        canvas = self._canvas
        canvas.saveState()
        canvas.translate(x, y)
        canvas.rotate(angle)
        canvas.setFillColorRGB(*gc.get_rgb())
        canvas.setFont(font(prop.get_weight() == "bold"), prop.get_size_in_points())
        canvas.drawString(0, 0, s)
        canvas.restoreState()
