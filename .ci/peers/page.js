// Opens the status page in headless Chromium, waits for a packet and a waterfall, and prints what it shows as JSON.
//   CHROMIUM URL
const { chromium } = require("playwright-core");

function readPage() {
  const texts = selector => [...document.querySelectorAll(selector)].map(element => element.textContent);
  const rows = selector => [...document.querySelectorAll(selector)].map(row => [...row.cells].map(c => c.textContent));
  const canvas = document.querySelector("canvas");
  const top = canvas.getContext("2d").getImageData(0, 0, canvas.width, 1).data;
  const light = Array.from({ length: canvas.width }, (_, x) => top[4 * x] + top[4 * x + 1] + top[4 * x + 2]);
  return {
    health: texts("#health")[0],
    problems: texts("#problems li"),
    tiles: texts("#tiles b"),
    packets: rows("#packets tbody tr"),
    activity: rows("#activity tr"),
    radios: texts("#radios li"),
    servers: texts("#servers li"),
    downlinks: rows("#downlinks tbody tr"),
    transmitters: texts("#transmitters li"),
    duty: texts("#duty p"),
    brightestColumn: light.indexOf(Math.max(...light)),
    images: document.images.length,
  };
}

// Shows the activity of 72 channels, each with as many packets as its number, and returns the rows that are in view.
function showUs915() {
  const channel = (freq, bw, count) => ({ freq, bw, sfs: [8], counts: { 8: count } });
  showActivity([
    ...Array.from({ length: 64 }, (_, i) => channel(902.3e6 + i * 200e3, 125e3, i)),
    ...Array.from({ length: 8 }, (_, i) => channel(903e6 + i * 1.6e6, 500e3, 64 + i)),
  ].sort((a, b) => a.freq - b.freq));
  const card = document.querySelector("#activity-card").getBoundingClientRect();
  return [...document.querySelectorAll("#activity tbody tr")]
    .filter(row => row.getBoundingClientRect().bottom <= card.bottom)
    .map(row => [...row.cells].map(cell => cell.textContent));
}

async function main([executablePath, url]) {
  const args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  const browser = await chromium.launch({ executablePath, args });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(90000);
    const errors = [];
    const foreign = [];
    page.on("pageerror", error => errors.push(error.message));
    page.on("console", message => message.type() === "error" && errors.push(message.text()));
    page.on("request", request => request.url().startsWith(url) || foreign.push(request.url()));
    await page.goto(url);
    await page.waitForSelector("#packets td");
    // The waterfall is live if rows have moved down from the top.
    const moved = () => document.querySelector("canvas").getContext("2d").getImageData(0, 8, 1, 1).data[3] > 0;
    for (let tries = 0; tries < 600 && !await page.evaluate(moved); tries++) await page.waitForTimeout(100);
    const result = { ...await page.evaluate(readPage), moved: await page.evaluate(moved), errors: [...errors], foreign };
    await page.setViewportSize({ width: 380, height: 800 });
    result.phoneWidth = await page.evaluate(() => document.documentElement.scrollWidth);
    // Boxes whose content a phone would have to scroll sideways.
    result.phoneOverflows = await page.evaluate(() =>
      [...document.querySelectorAll(".scroll")].filter(box => box.scrollWidth > box.clientWidth).length);
    result.us915 = await page.evaluate(showUs915);
    await page.context().setOffline(true);
    await page.waitForSelector("body.offline");
    console.log(JSON.stringify({ ...result, offline: await page.textContent("#health") }));
  } finally {
    await browser.close();
  }
}

main(process.argv.slice(2));
