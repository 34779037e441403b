package dev.flexsum.console;

import dev.flexsum.testing.TestDirectories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.support.ui.Select;
import org.openqa.selenium.support.ui.WebDriverWait;

/** The page as a user meets it: things are found by their labels, and waited for. An open dialog hides the rest. */
final class Page {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final ChromeDriver driver = Chromium.driver();

    /** Loads the address anew, with nothing remembered from other tests. */
    void open(String address) {
        driver.executeScript("if (location.protocol === 'http:') { localStorage.clear(); sessionStorage.clear(); }");
        driver.get("about:blank");
        driver.get(address);
    }

    void reload() {
        driver.navigate().refresh();
    }

    void setScheme(String lightOrDark) {
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", lightOrDark))));
    }

    WebElement find(String css) {
        return await(css, () -> firstShown(By.cssSelector(css)));
    }

    List<WebElement> all(String css) {
        return driver.findElements(By.cssSelector(css));
    }

    /** Of several with one label, the first. */
    WebElement control(String label) {
        String controls = ".//*[self::input or self::select][@aria-label='%s' or @id=//label[.='%<s']/@for"
                + " or parent::label[starts-with(., '%<s')]]";
        return await(label, () -> firstShown(By.xpath(controls.formatted(label))));
    }

    void press(String text) {
        By buttons = By.xpath(".//*[self::button or self::a][starts-with(normalize-space(), '%s')]".formatted(text));
        await(text, () -> click(firstShown(buttons)));
    }

    void unfold(String title) {
        By summaries = By.xpath(".//details[not(@open)]/summary[contains(., '%s')]".formatted(title));
        await(title, () -> click(firstShown(summaries)));
    }

    String valueOf(String label) {
        return control(label).getDomProperty("value");
    }

    void tick(String label) {
        click(control(label));
    }

    /** Replaces a field's text, and leaves the field. */
    void enter(String label, String text) {
        control(label).sendKeys(Keys.chord(Keys.CONTROL, "a"), text, Keys.TAB);
    }

    /** The driver leaves out the input event that a user's choice fires. */
    void choose(String label, String option) {
        WebElement list = control(label);
        new Select(list).selectByVisibleText(option);
        script("arguments[0].dispatchEvent(new Event('input', {bubbles: true}))", list);
    }

    void type(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Clicks so many pixels right of and below an element's centre. A chart may be drawn anew at any time. */
    void clickAt(String css, int right, int down) {
        await(css, () -> {
            pointerAt(driver.findElement(By.cssSelector(css)), right, down)
                    .click()
                    .perform();
            return true;
        });
    }

    /** Drags from an element's centre, and leaves the pointer there. */
    void drag(String css, int right, int down) {
        WebElement element = find(css);
        pointerAt(element, 0, 0)
                .clickAndHold()
                .moveByOffset(right, down)
                .release()
                .moveToElement(element)
                .perform();
    }

    private Actions pointerAt(WebElement element, int right, int down) {
        script("arguments[0].scrollIntoView({block: 'nearest'})", element);
        return new Actions(driver, Duration.ZERO).moveToElement(element, right, down);
    }

    /** What the first chart in a card reads out after some keys. */
    String readOut(String title, CharSequence... keys) {
        find(labelled(title) + " .canvas:not(.plane) .u-over");
        find(labelled(title) + " .canvas:not(.plane)").sendKeys(keys);
        return find(labelled(title) + " .readout").getText();
    }

    /** Waits until the first chart in a card has painted a colour of the style sheet. */
    void awaitPaint(String title, String tone) {
        await(tone, () -> script("""
                const canvas = arguments[0].querySelector("canvas");
                const colour = getComputedStyle(arguments[0].querySelector(".swatch.tone-" + arguments[1])).color;
                const wanted = colour.match(/\\d+/g).map(Number);
                const pixels = canvas?.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
                return pixels?.some((_, k) => k % 4 === 0 && wanted.every((part, j) => pixels[k + j] === part));
                """, find(labelled(title) + " figure"), tone));
    }

    void upload(String name, String content) throws IOException {
        Path file = Files.writeString(TestDirectories.create("upload").resolve(name), content);
        find(".drop").findElement(By.tagName("input")).sendKeys(file.toString());
    }

    /** Presses a button, and gives the lines of the file that it saves. */
    List<String> download(String button, String fileName) throws IOException {
        Path file = Chromium.DOWNLOADS.resolve(fileName);
        Files.deleteIfExists(file);
        press(button);
        await(fileName, () -> file.toFile().length() > 0);
        return Files.readAllLines(file);
    }

    /** Waits for a text in the card, form or table with a title, and gives all of its text. */
    String awaitText(String title, String text) {
        return await(text, () -> {
            String shown = find(labelled(title)).getText();
            return shown.contains(text) ? shown : null;
        });
    }

    /** The commands behind a card. */
    String curlOf(String title) {
        click(find(labelled(title) + " > header button:enabled"));
        String commands = find("textarea").getDomProperty("value");
        press("Close");
        return commands;
    }

    Object script(String body, Object... arguments) {
        return driver.executeScript(body, arguments);
    }

    /** Since the last call: exceptions, breaches of the content policy, and files that failed; not the API's refusals. */
    List<String> errors() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.matches("\\S+/api/v1/\\S+ - Failed to load resource.* status of 4.*"))
                .toList();
    }

    /** Until the result is neither null nor false. */
    <T> T await(String what, Supplier<T> result) {
        return new WebDriverWait(driver, PATIENCE, Duration.ofMillis(50))
                .ignoring(StaleElementReferenceException.class)
                .withMessage(() -> what + "; the page says:\n" + script("return document.body.innerText"))
                .until(ignored -> result.get());
    }

    static String labelled(String title) {
        return "[aria-label='" + title + "']";
    }

    private WebElement firstShown(By locator) {
        List<WebElement> dialogs = all("dialog[open]");
        List<WebElement> found = dialogs.isEmpty()
                ? driver.findElements(locator)
                : dialogs.get(0).findElements(locator);
        return found.stream().filter(WebElement::isDisplayed).findFirst().orElse(null);
    }

    private boolean click(WebElement element) {
        if (element == null || !element.isEnabled()) {
            return false;
        }
        script("arguments[0].scrollIntoView({block: 'center'})", element);
        element.click();
        return true;
    }
}
