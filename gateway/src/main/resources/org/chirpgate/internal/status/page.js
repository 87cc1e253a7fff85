"use strict";
// Everything from the gateway enters the page as text nodes, never as markup.

const FSK = "FSK";
const POLL_MS = 250;
const RETRY_MS = 1000;
// More channels than this are shown eight to a row, which is how the wide plans number their sub-bands.
const MAX_CHANNEL_ROWS = 18;
const SUB_BAND = 8;

const find = selector => document.querySelector(selector);
const whole = value => value.toLocaleString("en");
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const trimmed = (value, places) => String(Number(value.toFixed(places)));
const megahertz = hertz => (hertz / 1e6).toFixed(hertz % 1000 ? 4 : 3);
const fixed = (value, places) => Number(value).toFixed(places);
const plural = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

// Rebuilds an element only when its data has changed, so that a selection in it survives the polls.
const shown = new WeakMap();
function fill(element, data, build) {
  const key = JSON.stringify(data);
  if (shown.get(element) !== key) {
    shown.set(element, key);
    element.replaceChildren(...build(data));
  }
}
const write = (selector, text) => fill(find(selector), text, () => [text]);

const palette = (() => {
  const stops = [
    [0, 6, 10, 24], [34, 11, 20, 46], [50, 28, 80, 146], [74, 32, 166, 182],
    [110, 110, 226, 170], [165, 246, 232, 110], [256, 255, 255, 255],
  ];
  return Array.from({ length: 256 }, (_, level) => {
    const next = stops.findIndex(stop => stop[0] > level);
    const [low, high] = [stops[next - 1], stops[next]];
    const share = (level - low[0]) / (high[0] - low[0]);
    return [1, 2, 3].map(i => low[i] + share * (high[i] - low[i])).concat(255);
  });
})();

class Waterfall {
  constructor(bins, rows) {
    this.seen = 0;
    this.canvas = Object.assign(make("canvas", ""), { width: bins, height: rows });
    this.caption = make("figcaption", "");
    this.bands = make("div", "bands");
    this.axis = make("div", "axis");
    find("#waterfalls").append(make("figure", "", this.caption, this.bands, this.canvas, this.axis));
  }

  update(radio) {
    this.caption.textContent = radio.name;
    if (radio.rate) {
      const place = (element, hertz) => {
        element.style.left = `${50 + 100 * (hertz - radio.center) / radio.rate}%`;
        return element;
      };
      const band = [radio.center, radio.rate, radio.channels];
      const narrowest = Math.min(...radio.channels.map(channel => channel.bw));
      fill(this.bands, band, () => radio.channels.map(channel => {
        const bar = make("i", channel.bw > narrowest ? "wide" : "");
        bar.style.width = `${100 * channel.bw / radio.rate}%`;
        return place(bar, channel.freq - channel.bw / 2);
      }));
      fill(this.axis, band, () => ticks(radio).map(hertz => place(make("span", "", trimmed(hertz / 1e6, 4)), hertz)));
    }
    this.seen = radio.rowsSeen ?? 0;
    this.scroll(atob(radio.levels ?? ""));
  }

  scroll(levels) {
    const bins = this.canvas.width;
    const rows = levels.length / bins;
    if (rows === 0) return;
    const image = new ImageData(bins, rows);
    for (let i = 0; i < levels.length; i++) {
      const y = rows - 1 - Math.floor(i / bins);
      image.data.set(palette[levels.charCodeAt(i)], 4 * (y * bins + i % bins));
    }
    const context = this.canvas.getContext("2d");
    context.drawImage(this.canvas, 0, rows);
    context.putImageData(image, 0, 0);
  }
}

function ticks({ center, rate }) {
  const decade = 10 ** Math.floor(Math.log10(rate / 12));
  const step = decade * [1, 2, 5, 10].find(factor => factor * decade >= rate / 12);
  const list = [];
  for (let hertz = Math.ceil((center - 0.47 * rate) / step) * step; hertz < center + 0.47 * rate; hertz += step) {
    list.push(hertz);
  }
  return list;
}

// The channels of all radios, each once, by frequency.
function channelsOf(data) {
  const channels = new Map();
  for (const { freq, bw, sfs } of data.radios.flatMap(radio => radio.channels)) {
    const key = `${freq}/${bw}`;
    channels.set(key, { freq, bw, sfs: sfs.concat(channels.get(key)?.sfs ?? []), counts: {} });
  }
  for (const { freq, bw, sf, count } of data.counts) {
    const counts = channels.get(`${freq}/${bw}`)?.counts;
    if (counts) counts[sf] = (counts[sf] ?? 0) + count;
  }
  return [...channels.values()].sort((a, b) => a.freq - b.freq || a.bw - b.bw);
}

function heatCell(count, most) {
  const heat = Math.sqrt(count / most);
  const text = count.toLocaleString("en", { notation: "compact" });
  const td = make("td", heat > 0.6 ? "on hot" : "on", count ? text : "");
  td.style.setProperty("--heat", `${100 * heat}%`);
  return td;
}

const channelHeading = ({ freq, bw }) => make("th", "", megahertz(freq), make("small", "", trimmed(bw / 1e3, 1)));

function showSubBands(channels) {
  const total = channel => sum(Object.values(channel.counts), count => count);
  const most = Math.max(1, ...channels.map(total));
  const rows = [];
  for (const channel of [...channels].sort((a, b) => a.bw - b.bw)) {
    const last = rows.at(-1);
    if (last?.length < SUB_BAND && last[0].bw === channel.bw) last.push(channel);
    else rows.push([channel]);
  }
  const columns = Array.from({ length: SUB_BAND }, (_, i) => `+${i}`);
  fill(find("#activity thead"), columns, () =>
    [make("tr", "", ...["MHz, kHz", ...columns].map(text => make("th", "", text)))]);
  fill(find("#activity tbody"), rows, () => rows.map(row => make("tr", "", channelHeading(row[0]),
    ...row.map(channel => Object.assign(heatCell(total(channel), most), { title: `${megahertz(channel.freq)} MHz` })))));
}

function showActivity(channels) {
  const many = channels.length > MAX_CHANNEL_ROWS;
  find("#activity").className = many ? "many" : "";
  write("#activity-note", many ? "packets by channel, eight to a row" : "packets by channel and SF");
  if (many) return showSubBands(channels);
  const sfs = [...new Set(channels.flatMap(channel => channel.sfs))].sort((a, b) => (a === FSK) - (b === FSK) || a - b);
  const most = Math.max(1, ...channels.flatMap(channel => Object.values(channel.counts)));
  const cell = (channel, sf) => channel.sfs.includes(sf) ? heatCell(channel.counts[sf] ?? 0, most) : make("td", "");
  fill(find("#activity thead"), sfs, () =>
    [make("tr", "", make("th", "", "MHz, kHz"), ...sfs.map(sf => make("th", "", sf === FSK ? FSK : `SF${sf}`)))]);
  fill(find("#activity tbody"), channels, () => channels.map(channel => make("tr", "",
    channelHeading(channel),
    ...sfs.map(sf => cell(channel, sf)))));
}

function showPackets(packets) {
  find("#no-packets").hidden = packets.length > 0;
  fill(find("#packets tbody"), packets, () => packets.map(packet => {
    const type = packet.crc === "bad" ? "bad CRC" : packet.type ?? (packet.crc === "none" ? "no CRC" : "");
    const cells = [
      new Date(packet.time).toLocaleTimeString("en-GB"), megahertz(packet.freq), packet.sf, fixed(packet.snr, 1),
      fixed(packet.rssi, 0), type || "–", packet.devAddr || "–", packet.fCnt || "–", packet.payload,
    ].map(text => make("td", "", text));
    cells.at(-1).title = packet.payload;
    return make("tr", packet.crc === "bad" ? "bad" : "", ...cells);
  }));
}

function showLinks(selector, links, absent) {
  fill(find(selector), links, () => links.length === 0 ? [make("li", "empty", absent)] : links.map(link => {
    const losses = Object.entries(link.losses).filter(([, count]) => count > 0);
    return make("li", link.up ? "up" : "",
      make("code", "", link.name),
      make("small", "", link.detail),
      make("small", "problem", link.up ? "" : link.problem || "down"),
      ...(link.advice ?? []).map(text => make("small", "losses", text)),
      make("small", "losses", losses.map(([what, count]) => `${what}: ${whole(count)}`).join(" · ")));
  }));
}

const radioLink = ({ name, up, problem, fault, advice, rate, center, level, clipped, lost, shed, discarded, disconnects }) => ({
  name, advice, up: up && !fault, problem: problem || fault,
  detail: (rate ? `${trimmed(center / 1e6, 4)} MHz · ${trimmed(rate / 1e6, 4)} MS/s` : "band not known yet")
    + (level === undefined ? "" : ` · ${fixed(level, 1)} dBFS · ${trimmed(100 * clipped, 2)} % clipped`),
  losses: { "samples lost": lost, "samples shed": shed, "datagrams discarded": discarded, disconnects },
});

const serverLink = ({ name, up, problem, protocol, forwarded, queued, downlinks, ...rest }) => ({
  name, up, problem,
  detail: `${protocol} · ${whole(forwarded)} forwarded · ${whole(queued)} queued`,
  losses: {
    unacknowledged: rest.unacknowledged, dropped: rest.dropped, unsuitable: rest.unsuitable,
    "downlinks refused": downlinks, malformed: rest.malformed, disconnects: rest.disconnects,
  },
});

function downlinkRow({ time, freq, rate, power, margin, result, type, devAddr, payload }) {
  const cells = [
    new Date(time).toLocaleTimeString("en-GB"), megahertz(freq), rate, result === "sent" ? trimmed(power, 1) : "–",
    margin === undefined ? "–" : fixed(1e3 * margin, 0), result, type || "–", devAddr || "–", payload,
  ].map(text => make("td", "", text));
  cells.at(-1).title = payload;
  return make("tr", result === "sent" ? "" : "bad", ...cells);
}

function bandRow({ low, high, dutyCycle, seconds, share }) {
  const limit = dutyCycle < 1 ? ` of ${trimmed(3600 * dutyCycle, 1)} s (${trimmed(100 * dutyCycle, 3)} %)` : " s, no limit";
  const bar = make("i", "");
  bar.style.setProperty("--used", `${100 * share}%`);
  return make("p", share > 0.8 ? "high" : "",
    `${trimmed(low / 1e6, 3)}–${trimmed(high / 1e6, 3)} MHz`, make("small", "", fixed(seconds, 1) + limit), bar);
}

function showTransmit(transmit) {
  find("#downlinks-card").hidden = find("#transmit-card").hidden = !transmit;
  if (!transmit) return;
  const { sent, ...unsent } = transmit.results;
  const others = Object.entries(unsent).filter(([, count]) => count > 0).map(([result, count]) => `${result}: ${whole(count)}`);
  write("#downlinks-note", [`${whole(sent)} sent`, `${transmit.queued} queued`, ...others].join(" · "));
  find("#no-downlinks").hidden = transmit.recent.length > 0;
  fill(find("#downlinks tbody"), transmit.recent, recent => recent.map(downlinkRow));
  showLinks("#transmitters", transmit.transmitters.map(link => ({ ...link, up: !link.problem, detail: "", losses: {} })));
  write("#bands-note", transmit.region ? `${transmit.region}, the last hour` : "no region is known yet");
  fill(find("#duty"), transmit.bands, bands => bands.map(bandRow));
}

function uptime(seconds) {
  const [days, hours, minutes] = [seconds / 86400, seconds / 3600 % 24, seconds / 60 % 60].map(Math.floor);
  if (days) return `${days} d ${hours} h`;
  return hours ? `${hours} h ${minutes} min` : `${minutes} min ${Math.floor(seconds % 60)} s`;
}

function showTiles(data, channels) {
  write("#identity", [data.gatewayId, `up ${uptime(data.uptime)}`].filter(Boolean).join(" · "));
  write("#heard", whole(sum(data.counts, kind => kind.count)));
  write("#heard-note", `${whole(sum(data.counts, kind => kind.bad ? kind.count : 0))} with a bad CRC`);
  write("#forwarded", data.servers.length ? whole(Math.max(...data.servers.map(server => server.forwarded))) : "–");
  write("#forwarded-note", `${plural(data.servers.length, "server")} · ${whole(data.withheld)} filtered out`);
  write("#channels", whole(channels.length));
  const rate = sum(data.radios, radio => radio.rate ?? 0);
  write("#channels-note", `${plural(data.radios.length, "radio")} · ${trimmed(rate / 1e6, 3)} MS/s`);
  write("#headroom", `${Math.round(100 * data.headroom)} %`);
  find("#headroom").className = data.headroom < 0.2 ? "low" : "";
  write("#backend", data.backend);
  const first = 60 - data.headroomHistory.length;
  const points = data.headroomHistory.map((headroom, i) => `${first + i},${30 - 29 * headroom}`).join(" ");
  find("#spark polyline").setAttribute("points", points);
  find("#spark polygon").setAttribute("points", `${first},30 ${points} 59,30`);
}

function showHealth(text, ok, details) {
  write("#health", text);
  find("#health").className = ok ? "ok" : "";
  fill(find("#problems"), details, () => details.map(problem => make("li", "", problem)));
}

const waterfalls = [];

// FSK comes in lists of its own, and is shown as if it were one more SF.
function mergeFsk(data) {
  data.radios.forEach(radio => radio.channels.push(...radio.fskChannels.map(channel => ({ ...channel, sfs: [FSK] }))));
  data.counts.push(...data.fskCounts.map(kind => ({ ...kind, sf: FSK })));
  data.packets.push(...data.fskPackets.map(packet => ({ ...packet, sf: FSK })));
  if (data.fskPackets.length) data.packets.sort((a, b) => b.time - a.time);
}

function show(data) {
  mergeFsk(data);
  const channels = channelsOf(data);
  const ok = data.problems.length === 0;
  showHealth(ok ? "Healthy" : plural(data.problems.length, "problem"), ok, data.problems);
  showTiles(data, channels);
  write("#waterfall-note", `MHz across, the last ${data.rows * data.rowSeconds} s downwards`);
  data.radios.forEach((radio, i) => (waterfalls[i] ??= new Waterfall(data.bins, data.rows)).update(radio));
  // A gateway may come back from a restart with fewer radios.
  waterfalls.splice(data.radios.length).forEach(waterfall => waterfall.canvas.parentElement.remove());
  showActivity(channels);
  showPackets(data.packets);
  showTransmit(data.transmit);
  showLinks("#radios", data.radios.map(radioLink), "None.");
  showLinks("#servers", data.servers.map(serverLink), "None: packets are not forwarded.");
}

async function poll() {
  const query = waterfalls.map(waterfall => `seen=${waterfall.seen}`).join("&");
  const data = await fetch(`page-data?${query}`, { signal: AbortSignal.timeout(5000) })
    .then(response => response.json())
    .catch(() => null);
  setTimeout(poll, data && !document.hidden ? POLL_MS : RETRY_MS);
  document.body.classList.toggle("offline", !data);
  if (data) {
    show(data);
  } else {
    showHealth("The gateway does not answer", false, []);
  }
}

poll();
