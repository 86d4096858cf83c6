site_name: polyzoo
site_description: Exact enumeration of polyominoes and lattice polygons
site_dir: build/manual
use_directory_urls: false
exclude_docs: |
  *.py
  __pycache__/

theme:
  name: readthedocs
  highlightjs: false

plugins:
  - search

# With --strict, each of these warnings fails the build.
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - index.md
  - tutorial.md
  - Guides:
      - guides/words.md
      - guides/statistics.md
      - guides/formulas.md
      - guides/asymptotics.md
      - guides/weights.md
      - guides/percolation.md
      - guides/publishing.md
      - guides/symmetry.md
      - guides/lattices.md
      - guides/polyforms.md
      - guides/shapes.md
      - guides/equations.md
      - guides/bounds.md
      - guides/long-runs.md
      - guides/oeis.md
      - guides/survey.md
  - Reference:
      - reference/classes.md
      - reference/statistics.md
      - reference/commands.md
      - reference/files.md
      - reference/api.md
      - reference/benchmarks.md
      - reference/records.md
      - reference/glossary.md
  - How it works:
      - methods/index.md
      - methods/layers.md
      - methods/k-convex.md
      - methods/solving.md
      - methods/transfer-matrix.md
      - methods/long-shapes.md
      - methods/exhaustive.md
      - methods/symmetry.md
      - methods/periodic.md
      - methods/asymptotics.md
      - methods/bounds.md
  - Developing:
      - architecture.md
      - extending.md
  - bibliography.md
