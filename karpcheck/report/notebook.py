"""A result as a notebook shows it."""

from karpcheck.report.exhibits import finding_html
from karpcheck.report.markup import tag
from karpcheck.report.page import style
from karpcheck.verify.results import Result


def result_html(result: Result) -> str:
    counts = f" after {result.cases:,} cases ({result.yes:,} yes, {result.no:,} no, {result.unknown:,} unknown)."
    head = tag("p", f"{result.name}: ", tag("b", result.status, class_=result.status), counts)
    searched = tag("p", tag("small", "; ".join([f"Searched: {result.space}", *result.notes])))
    findings = [tag("section", finding_html(finding._data), class_="finding") for finding in result.findings]
    return tag("div", style(), head, searched, *findings, class_="karpcheck")
