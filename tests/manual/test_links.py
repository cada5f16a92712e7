"""A reader can reach every page, and every link leads somewhere."""

from functools import cache
from urllib.parse import unquote, urlsplit

from tests.manual.pages import PAGES, ROOT, Page

page = cache(Page.at)


def test_links_and_anchors_resolve():
    broken = []
    for name in PAGES:
        for link in page(name).links():
            parts = urlsplit(link)
            target = ((ROOT / name).parent / unquote(parts.path)).resolve() if parts.path else ROOT / name
            if not parts.scheme and not (
                target.exists() and (not parts.fragment or parts.fragment in page(target).anchors())
            ):
                broken.append(f"{name}: {link}")
    assert not broken


def test_the_readme_has_every_page_in_its_table():
    assert set(PAGES) - set(page("README.md").links(in_tables=True)) == {"README.md"}
