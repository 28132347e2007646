"""`make docs` builds the manual into site/. It works from the disk, and loads nothing else."""

project = html_title = "etp_exp"
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_show_copyright = False
html_copy_source = False
myst_heading_anchors = 4
autodoc_member_order = "bysource"
autodoc_typehints = "signature"
autodoc_inherit_docstrings = False
default_role = "code"
toc_object_entries_show_parents = "hide"
python_maximum_signature_line_length = 88
napoleon_use_ivar = True
