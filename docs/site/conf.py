"""Sphinx's settings. build.py gathers the pages that it reads."""

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

from mncodes.basics.version import VERSION

project = "mncodes"
release = VERSION

extensions = ["myst_parser"]
myst_enable_extensions = ["dollarmath", "html_image"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 6
# It would turn the two hyphens of a flag into a dash.
smartquotes = False
highlight_language = "text"
python_maximum_signature_line_length = 80
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"mncodes {VERSION}"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_math_renderer = "mathml"
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_domain_indices = False


def typeset(writer: HTML5Translator, node: nodes.Element) -> None:
    """Write an equation as MathML, which a browser sets with no script and no download."""
    is_block = isinstance(node, nodes.math_block)
    mathml = convert(node.astext(), display="block" if is_block else "inline")
    # The converter passes on a command that it does not know.
    if "\\" in mathml:
        logging.getLogger(__name__).warning("cannot typeset %s", node.astext(), location=node)
    writer.body.append(f'<div class="equation">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (typeset, None), (typeset, None))
