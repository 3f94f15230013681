"""python -m benchmarks.report: rewrites the manual's tables from the stored results."""

from benchmarks.report import pages, results

pages.update(pages.DOCS, results.FOLDER)
