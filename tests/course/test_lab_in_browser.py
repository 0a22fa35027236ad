import pytest

from tests.support.browser import command, open_notebook, run_all, serve, wait_for_kernel

LESSON = "01_life_test_plans.ipynb"


@pytest.mark.browser
def test_a_student_opens_runs_slides_saves_and_reopens(page, tmp_path):
    from playwright.sync_api import expect

    expect.set_options(timeout=30_000)
    lab = "reliab_teach", "lab", tmp_path, "--allow-root", "--LabApp.expose_app_in_browser=True"
    with serve(*lab) as (url, token):
        assert page.request.get(f"{url}/api/contents").status == 403
        page.goto(f"{url}/?token={token}")
        wait_for_kernel(page, "00_start_here.ipynb")

        page.set_viewport_size({"width": 1280, "height": 9000})  # JupyterLab draws only the cells in view
        open_notebook(page, (url, token), LESSON)
        expect(page.get_by_text("preview: run all the cells").first).to_be_visible()
        run_all(page)
        panel = page.locator(".rt-panel").first
        expect(panel.locator(".rt-answer")).to_contain_text("142.3")
        expect(page.get_by_text("preview: run all the cells")).to_have_count(0)

        figure = panel.locator(".rt-figure").inner_html()
        panel.locator(".rt-control-n .noUi-handle").press("ArrowRight")
        expect(panel.locator(".rt-answer")).to_contain_text("1057.4")  # one more survivor: 996.1 + 61.3
        assert panel.locator(".rt-figure").inner_html() != figure
        panel.get_by_role("textbox").fill("1, 2, oops")
        expect(panel.locator(".rt-message")).to_contain_text("oops")
        panel.get_by_role("button", name="Reset").click()
        expect(panel.locator(".rt-answer")).to_contain_text("142.3")

        command(page, "docmanager:save")
        assert "jupyter.widget" not in (tmp_path / LESSON).read_text(encoding="utf-8")
        page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        open_notebook(page, (url, token), LESSON)
        expect(page.get_by_text("preview: run all the cells").first).to_be_visible()
        expect(page.locator(".jp-RenderedImage img").nth(1)).to_be_visible()
        expect(page.get_by_text("Error displaying widget")).to_have_count(0)
