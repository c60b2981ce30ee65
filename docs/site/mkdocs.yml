# build.py adds the folders and the navigation.
site_name: fdweights
strict: true
validation:
  omitted_files: info
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
theme:
  name: material
  font: false
  icon: {logo: material/function-variant}
  features: [navigation.tabs, navigation.sections, navigation.footer, content.code.copy, toc.follow]
  palette: {primary: indigo}
extra:
  generator: false
  # The offline plugin fetches a script unless one with this name is given.
  polyfills: [assets/iframe-worker.js]
extra_css: [assets/site.css]
markdown_extensions:
  - admonition
  - attr_list
  - md_in_html
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      # The anchors that the pages have as plain Markdown.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}
plugins:
  - search:
      separator: '[\s\-,:()/.]+'
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [!ENV FDWEIGHTS_PYTHON_SOURCE]
          options:
            allow_inspection: false
            docstring_style: numpy
            docstring_section_style: list
            docstring_options: {warnings: false}
            filters: ["!^_", "^__(call|matmul|add|sub|mul)__$"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_attribute_values: false
            show_bases: false
            show_overloads: false
            show_root_full_path: false
            show_root_heading: true
            show_source: false
