import { expect, type Locator, type Page } from "@playwright/test";

/** The condition builder and the segment editor around it, as a person uses them. */
export function builderOn(page: Page) {
  const { keyboard } = page;
  const row = (sentence: string | RegExp) => page.getByRole("group", { name: sentence, exact: true });

  /** Types each text and presses Tab after it. An empty text leaves a slot as it is. */
  async function fill(...texts: string[]) {
    for (const text of texts) {
      await keyboard.type(text);
      await keyboard.press("Tab");
    }
  }

  /** Picks a starter in the picker that is opening, and fills the new row. */
  async function pick(name: string, ...texts: string[]) {
    await expect(page.getByRole("combobox", { name: "Find a property, event or segment" })).toBeFocused();
    await fill(name, ...texts);
  }

  const adding =
    (button: string, within: Locator | Page = page) =>
    async (name: string, ...texts: string[]) => {
      await within.getByRole("button", { name: button, exact: true }).last().click();
      await pick(name, ...texts);
    };

  return {
    row,
    fill,
    pick,
    add: adding("Condition"),
    addGroup: adding("Group"),
    addTo: (group: Locator) => adding("Condition", group),

    /** Chooses an option of a slot with the mouse. */
    async choose(within: Locator, slot: string, option: string | RegExp) {
      await within.getByRole("combobox", { name: slot, exact: true }).first().click();
      await page.getByRole("listbox").getByRole("option", { name: option, exact: true }).click();
    },

    async expectCount(count: number) {
      const shown = page.getByRole("status", { name: "People in this segment" });
      await expect(shown.and(page.locator("[aria-busy=false]"))).toHaveText(count.toLocaleString("en"));
    },

    async saveAs(name: string) {
      await page.getByRole("textbox", { name: "Name", exact: true }).fill(name);
      await page.getByRole("button", { name: "Save segment" }).click();
      await expect(page.getByRole("tab", { name: "Members" })).toBeVisible();
    },
  };
}
