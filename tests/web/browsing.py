"""A page in the browser, as the tests drive it."""

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait


class Page:
    def __init__(self, driver, address):
        self.driver = driver
        driver.set_window_size(1200, 1200)
        self.open(address)

    def open(self, address):
        self.driver.get(address)
        self.until(lambda: self.all("body[data-ready]"))

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def one(self, selector):
        return self.until(lambda: self.all(selector))[0]

    def texts(self, selector):
        script = (
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter(element => element.checkVisibility()).map(element => element.textContent)"
        )
        return [" ".join(text.split()) for text in self.driver.execute_script(script, selector)]

    def until(self, holds):
        return WebDriverWait(self.driver, 40, 0.05).until(lambda _: holds())

    def shows(self, selector, fragment):
        self.until(lambda: fragment in " ".join(self.texts(selector)))

    def keys(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def tab_to(self, selector):
        for _ in range(40):
            self.keys(Keys.TAB)
            if self.driver.execute_script("return document.activeElement.matches(arguments[0])", selector):
                return
        pytest.fail(f"the Tab key never reaches {selector}")

    def give(self, text, path):
        self.one("#text").clear()
        self.one("#text").send_keys(text)
        self.until(lambda: not self.one("#file").get_attribute("value"))
        self.one("#file").send_keys(str(path))

    def played_from(self, selector):
        script = (
            "const audio = document.querySelector(arguments[0]);"
            "return audio.paused && audio.played.length ? [audio.played.start(0)] : null"
        )
        return self.until(lambda: self.driver.execute_script(script, selector))[0]

    def fits_a_phone(self):
        metrics = {"width": 340, "height": 700, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        script = (
            "return Math.max(...[...document.querySelectorAll('.card, button, .pieces > svg')]"
            ".map(element => element.getBoundingClientRect().right))"
        )
        return self.driver.execute_script(script) <= 340

    def faults(self):
        """What the console has, less the failures that the server answered with."""
        return [entry for entry in self.driver.get_log("browser") if entry["source"] != "network"]
