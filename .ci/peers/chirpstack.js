// Uses ChirpStack's own protobuf classes.
//   read TYPE HEX       prints a message as JSON
//   downlink ID ITEMS   prints a DownlinkFrame in hexadecimal. ITEMS is a JSON list, in which each has what differs
//                       from USUAL; `timing` is seconds after the context, "now" or "gps", and `fsk` is a bit rate and a deviation
const gw = require("@chirpstack/chirpstack-api/gw/gw_pb");
const { Duration } = require("google-protobuf/google/protobuf/duration_pb");

const USUAL = { payload: "60010203", frequency: 868100000, power: 14, sf: 7, noCrc: false, timing: 1, context: "" };
const bytes = hex => Uint8Array.from(Buffer.from(hex, "hex"));

function timingOf(timing) {
  if (timing === "now") return new gw.Timing().setImmediately(new gw.ImmediatelyTimingInfo());
  if (timing === "gps") return new gw.Timing().setGpsEpoch(new gw.GPSEpochTimingInfo());
  const delay = new Duration().setSeconds(Math.floor(timing)).setNanos(Math.round(1e9 * (timing % 1)));
  return new gw.Timing().setDelay(new gw.DelayTimingInfo().setDelay(delay));
}

function itemOf({ payload, frequency, power, sf, noCrc, timing, context, fsk }) {
  const lora = new gw.LoraModulationInfo()
    .setBandwidth(125000).setSpreadingFactor(sf).setCodeRate(gw.CodeRate.CR_4_5).setPolarizationInversion(true).setNoCrc(noCrc);
  const modulation = fsk
    ? new gw.Modulation().setFsk(new gw.FskModulationInfo().setDatarate(fsk[0]).setFrequencyDeviation(fsk[1]))
    : new gw.Modulation().setLora(lora);
  const txInfo = new gw.DownlinkTxInfo()
    .setFrequency(frequency).setPower(power).setContext(bytes(context))
    .setTiming(timingOf(timing)).setModulation(modulation);
  return new gw.DownlinkFrameItem().setPhyPayload(bytes(payload)).setTxInfo(txInfo);
}

const [command, ...args] = process.argv.slice(2);
if (command === "read") {
  const [type, hex] = args;
  console.log(JSON.stringify(gw[type].deserializeBinary(bytes(hex)).toObject()));
} else {
  const items = JSON.parse(args[1]).map(item => itemOf({ ...USUAL, ...item }));
  const frame = new gw.DownlinkFrame().setDownlinkId(Number(args[0])).setItemsList(items);
  console.log(Buffer.from(frame.serializeBinary()).toString("hex"));
}
