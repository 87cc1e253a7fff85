// Uses ChirpStack's own protobuf classes.
//   read TYPE HEX   prints a message as JSON
//   downlink ID     prints a DownlinkFrame with two windows, in hexadecimal
const gw = require("@chirpstack/chirpstack-api/gw/gw_pb");

const [command, ...args] = process.argv.slice(2);
if (command === "read") {
  const [type, hex] = args;
  console.log(JSON.stringify(gw[type].deserializeBinary(Uint8Array.from(Buffer.from(hex, "hex"))).toObject()));
} else {
  const item = frequency => new gw.DownlinkFrameItem()
    .setPhyPayload(Uint8Array.of(0x60, 1, 2, 3))
    .setTxInfo(new gw.DownlinkTxInfo().setFrequency(frequency).setPower(14));
  const frame = new gw.DownlinkFrame().setDownlinkId(Number(args[0])).setItemsList([868100000, 869525000].map(item));
  console.log(Buffer.from(frame.serializeBinary()).toString("hex"));
}
