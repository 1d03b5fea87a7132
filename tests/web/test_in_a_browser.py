"""The three parts of the page, driven in headless Chromium."""

import re
from pathlib import Path
from urllib.parse import parse_qsl, urlencode, urlsplit

from paths import ROOT
from playwright.sync_api import expect
from web_server import ENDLESS, eventually

import molgen

MARKUP = "<img src=x onerror=alert(1)>"


def query_of(page):
    return parse_qsl(urlsplit(page.url).query, keep_blank_values=True)


def saved_by(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value.suggested_filename, Path(download.value.path()).read_text()


def fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


class Editor:
    """Draws in Ketcher with the mouse."""

    def __init__(self, page, button):
        page.click(button)
        expect(page.locator("#editor-use")).to_be_enabled()
        self.page, self.frame = page, page.frame_locator("#editor iframe")

    def tool(self, name):
        self.frame.get_by_test_id(name).filter(visible=True).first.click()

    def bond_tool(self, name):
        self.frame.get_by_test_id("bonds-drop-down-button").filter(visible=True).get_by_test_id(
            "dropdown-expand"
        ).click()
        self.tool(name)

    def click_canvas(self):
        self.page.locator("#editor iframe").click(position={"x": 400, "y": 300})

    def place_of(self, number):
        """Of an atom that shows its symbol, as the end of a chain does."""
        atom = self.frame.locator(f"[data-testid=atom][data-atom-id='{number}']")
        box = atom.first.bounding_box()
        return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def click(self, place):
        self.page.mouse.click(place.real, place.imag)

    def use(self):
        self.page.click("#editor-use")
        expect(self.page.locator("#editor")).to_be_hidden()


def test_explore(page):
    count, cards = page.locator("#count"), page.locator("#structures li")
    page.goto("/")
    page.keyboard.type("c7h8o")
    expect(count).to_have_text("13,175 isomers of C7H8O")
    expect(cards).to_have_count(24)
    expect(cards.first).to_contain_text("anisole")
    assert cards.locator("img").first.evaluate(
        "image => image.decode().then(() => image.naturalWidth)"
    )

    page.select_option("#constraint-group", label="phenol")
    page.select_option("#constraint-kind", "rings")
    page.fill("#constraint-value", "1")
    page.keyboard.press("Enter")
    phenols = molgen.count("C7H8O", require="c[OH]", rings=1, merge_kekule=True)
    expect(count).to_have_text(f"{phenols} isomers of C7H8O")
    assert query_of(page) == [("formula", "c7h8o"), ("require", "c[OH]"), ("rings", "1")]

    page.select_option("#constraint-kind", "require")
    editor = Editor(page, "#constraint-draw")
    page.click("#editor-use")
    expect(page.locator("#editor-messages")).to_have_text("draw a structure first")
    editor.tool("template-0")
    editor.click_canvas()
    editor.use()
    expect(count).to_have_text("3 isomers of C7H8O")
    expect(cards.locator("b")).to_have_text(["p-cresol", "m-cresol", "o-cresol"])
    expect(page.locator("#commands")).to_contain_text("molgen likely C7H8O --require 'c[OH]'")
    name, text = saved_by(page, "#download")
    assert (name, len(set(text.split()))) == ("C7H8O.smi", 3)

    page.get_by_label("Remove Contains c[OH]").click()
    expect(cards).to_have_count(5)
    page.reload()
    expect(count).to_have_text("5 isomers of C7H8O")
    expect(page.locator("#constraints li")).to_have_count(2)
    page.go_back()
    expect(cards).to_have_count(3)
    assert fits_a_phone(page)


def test_more_pictures_and_bad_input(page):
    page.goto("/?formula=C8H18O")
    page.click("#more")
    expect(page.locator("#structures li")).to_have_count(120)
    page.select_option("#download-format", "shown")
    assert len(saved_by(page, "#download")[1].splitlines()) == 120

    page.fill("#formula", "C6H6Xy")
    expect(page.locator("#messages .error")).to_have_text(["unknown element Xy C6H6Xy ^"])
    expect(page.locator("#structures li")).to_have_count(0)
    page.goto("/?" + urlencode({"formula": MARKUP, "require": MARKUP, MARKUP: "", "open": MARKUP}))
    expect(page.locator("#structure-name")).to_have_text(MARKUP)
    expect(page.locator("#structure-messages")).to_contain_text("<img")
    expect(page.locator("#messages")).to_contain_text("<img")
    expect(page.locator("#constraints")).to_contain_text(MARKUP)
    assert not page.locator("img[src=x]").count()


def test_a_structure_opens_with_a_model_that_turns(page):
    def picture():
        return page.locator("#model").evaluate("canvas => canvas.toDataURL()")

    page.goto("/?" + urlencode({"formula": "C4H6O6", "matches": "2 C(=O)[OH]"}))
    page.click("text=tartaric acid")
    isomers = page.locator("#stereoisomers li")
    expect(isomers.locator("b")).to_have_text(["R, R", re.compile("R, S|S, R"), "S, S"])
    expect(isomers.locator("small")).to_contain_text(["mirror image of 3", "meso", "image of 1"])
    page.reload()
    isomers.nth(1).click()
    expect(page.locator("#model-caption")).to_have_text("Stereoisomer 2. Drag to turn it.")
    before = picture()
    eventually(lambda: picture() != before)
    page.locator("#model").click()
    held = picture()
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert picture() == held
    page.locator("#model").drag_to(page.locator("#model"), target_position={"x": 50, "y": 50})
    assert picture() != held
    page.keyboard.press("Escape")
    expect(page.locator("#structure")).to_be_hidden()
    assert "open" not in dict(query_of(page))


def test_the_model_is_not_drawn_as_its_mirror_image(page):
    page.emulate_media(reduced_motion="reduce")
    page.goto("/")
    # The strongest channel of a few pixels: red for O, green for Cl and blue for N.
    channels = page.evaluate("""async () => {
        const { ModelView } = await import("/internal/static/model.js");
        const canvas = document.body.appendChild(document.createElement("canvas"));
        canvas.style = "width: 274px; height: 274px";
        const coordinates = [[0, 0, 1], [0, 0, -1], [2, 0, 0], [0, 2, 0]];
        new ModelView(canvas).show({ elements: ["O", "N", "Cl", "N"], coordinates, bonds: [] });
        return [[140, 140], [240, 140], [140, 40]].map(([x, y]) => {
            const colour = [...canvas.getContext("2d").getImageData(x, y, 1, 1).data].slice(0, 3);
            return Math.max(...colour) ? "RGB"[colour.indexOf(Math.max(...colour))] : "";
        });
    }""")
    assert channels == ["R", "G", "B"]


def test_a_search_ends_when_its_page_moves_on(page, server):
    endless = "/?" + urlencode(
        [("formula", ENDLESS["formula"]), *map(tuple, ENDLESS["constraints"])]
    )
    other = page.context.new_page()

    def start():
        eventually(server.is_idle)
        other.goto(endless)
        eventually(lambda: len(server.jobs()) > 1)

    start()
    other.click("#stop")
    start()
    other.fill("#formula", "CH4")
    start()
    other.click("text=Elucidate")
    start()
    page.goto("/?formula=C6H6")
    expect(page.locator("#count")).to_have_text("217 isomers of C6H6")
    expect(page.locator("#structures li").first).to_contain_text("benzene")
    assert server.jobs()
    other.close()
    eventually(server.is_idle)


def test_a_slow_count_shows_an_estimate(page):
    page.route("**/internal/count", lambda _: None)  # it is never answered
    page.goto("/?formula=C8H10&forbid=C%23C")
    total = molgen.count("C8H10", forbid="C#C", merge_kekule=True)
    expect(page.locator("#count")).to_have_text(f"About {round(total, -1):,} isomers of C8H10")
    expect(page.locator("#count-rules")).to_contain_text("The exact count is still running")

    def hopeless(route):
        route.fulfill(json=route.fetch().json() | {"is_out_of_reach": True})

    page.route("**/internal/estimate", hopeless)
    with page.expect_event("requestfailed", lambda sent: sent.url.endswith("/count")):
        page.goto("/?formula=C7H8&forbid=C%23C")
    expect(page.locator("#count")).to_contain_text("isomers of C7H8")
    expect(page.locator("#count-rules")).not_to_contain_text("still running")
    expect(page.locator("#stop")).to_be_hidden()


def test_elucidate(page):
    report = page.frame_locator("#report")
    page.goto("/elucidate")
    for example, smiles in ("a peak table", "CCOC(=O)c1ccccc1"), ("a mass spectrum", "CCC(C)=O"):
        page.click(f"button >> text={example}")
        page.click("#elucidate")
        expect(report.locator("figcaption").first).to_have_text(smiles)

    page.fill("#pasted", "")
    table = (ROOT / "examples/unknown.csv").read_text().encode("utf-16")
    page.set_input_files("#files", {"name": MARKUP, "mimeType": "text/csv", "buffer": table})
    page.fill("#formula", "")
    page.click("#elucidate")
    expect(page.locator("#messages")).to_have_text(f"{MARKUP} has no formula; give --formula")
    expect(page.locator("#report")).to_be_hidden()
    page.fill("#formula", "C10H12O2")
    page.keyboard.press("Enter")
    expect(report.locator("h1")).to_have_text(f"{MARKUP} as C10H12O2: 1 structure")
    expect(report.locator("body > ul")).to_contain_text("stretches COSY 6–10")
    expect(report.locator("p.legend").last).to_be_visible()
    assert "C=CCc1ccc(O)c(OC)c1" in saved_by(page, "#save")[1]
    assert fits_a_phone(page)
    page.fill("#formula", "C10H14O2")
    expect(page.locator("#report")).to_be_hidden()


def test_find_all_isomers_and_draw_wedges(page):
    verdict, remaining = page.locator("#verdict"), page.locator("#remaining")

    def answer(smiles):
        page.fill("#answer", smiles)
        page.keyboard.press("Enter")

    page.goto("/learn")
    expect(page.locator("#question")).to_contain_text(re.compile("Find the [2-5] isomers of C"))
    page.fill("#own-isomers [name=formula]", "C3H8O")
    page.keyboard.press("Enter")
    expect(remaining).to_have_text("3 of 3 remain")

    editor = Editor(page, "[data-draws=answer]")
    editor.tool("bonds")
    editor.click_canvas()
    editor.click(middle := editor.place_of(1))
    editor.click(editor.place_of(2))
    editor.tool("O-button")
    editor.click(editor.place_of(3))
    editor.use()
    expect(verdict).to_contain_text("New, number 1")
    expect(page.locator("#found b")).to_have_text(["1-propanol"])

    answer("COCC")
    expect(remaining).to_have_text("1 of 3 remains")
    answer("C(O)CC")
    expect(verdict).to_contain_text("A repeat of number 1")
    expect(page.locator("#found .marked")).to_contain_text("1-propanol")
    answer("CC(C)=O")
    expect(verdict).to_have_text("No isomer: it is C3H6O, which has 2 H too few.")

    # Propan-1-ol is still in the editor. A fluorine on its middle carbon makes a stereocentre.
    page.click("text=Chiral or meso?")
    editor = Editor(page, "[data-draws=single]")
    editor.bond_tool("bond-up")
    editor.click(middle)
    editor.tool("F-button")
    editor.click(fluorine := editor.place_of(4))
    editor.use()
    expect(page.locator("#own-verdict")).to_contain_text("Chiral.")
    editor = Editor(page, "[data-draws=single]")
    editor.bond_tool("bond-updown")
    editor.click((middle + fluorine) / 2)
    editor.use()
    expect(page.locator("#own-verdict")).to_contain_text("2 stereoisomers.")

    page.go_back()
    expect(remaining).to_have_text("1 of 3 remains")
    page.reload()
    page.click("#hint")
    expect(remaining).to_have_text("None remains. You found 2 of 3.")
    assert fits_a_phone(page)
    page.select_option("#level", "3")
    expect(page.locator("#hunt-rules")).to_contain_text("Stereoisomers count apart")
    expect(page.locator("#found li")).to_have_count(0)


def test_relate_and_chirality(page):
    def posed():
        expect(page.locator("#choices button:enabled").nth(1)).to_be_visible()
        return [image.get_attribute("alt") for image in page.locator("#posed img").all()]

    page.goto("/learn?task=relate&level=3&seed=1")
    relation = molgen.relate(*(first := posed()))
    page.get_by_role("button", name=relation).click()
    expect(page.locator("#verdict")).to_contain_text(f"Right: {relation}.")
    page.click("#choices >> text=Next")
    posed()
    page.go_back()
    expect(page.locator("#posed img").first).to_have_attribute("alt", first[0])

    page.fill("#first", "C/C=C/C")
    page.fill("#second", r"C/C=C\C")
    page.keyboard.press("Enter")
    expect(page.locator("#own-verdict")).to_contain_text("Diastereomers.")
    expect(page.locator("#own-structures b")).to_have_text(["E", "Z"])

    page.fill("#second", "C")
    expect(page.locator("#own-verdict")).to_be_empty()

    page.click("text=Chiral or meso?")
    expect(page.locator("#question")).to_have_text("Is this chiral?")
    right, wrong = ("chiral", "achiral")[:: 1 if molgen.Molecule(*posed()).is_chiral else -1]
    page.get_by_role("button", name=wrong.title(), exact=True).click()
    expect(page.locator("#verdict")).to_contain_text(f"No: {right}.")
    page.fill("#single", "C[C@H](O)[C@H](O)C |&1:1,3|")
    page.keyboard.press("Enter")
    expect(page.locator("#own-verdict")).to_contain_text("Meso.")
    page.fill("#single", "C1=CC2CCC1C2")
    page.keyboard.press("Enter")
    expect(page.locator("#own-verdict")).to_contain_text("some textbooks call it meso")
    assert fits_a_phone(page)
