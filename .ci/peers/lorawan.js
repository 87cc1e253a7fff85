// Plays the device and the network server with lora-packet.
//   make TEXT   prints an encrypted and signed uplink, in hexadecimal
//   open HEX    prints whether the MIC holds, and the decrypted text
const lora = require("lora-packet");

const appKey = Buffer.alloc(16, 0xa5);
const networkKey = Buffer.alloc(16, 0x3c);
const [command, argument] = process.argv.slice(2);
if (command === "make") {
  const fields = { MType: "Unconfirmed Data Up", DevAddr: Buffer.from("e60b1234", "hex"), FCnt: 513, FPort: 7 };
  console.log(lora.fromFields({ ...fields, payload: argument }, appKey, networkKey).getPHYPayload().toString("hex"));
} else {
  const frame = lora.fromWire(Buffer.from(argument, "hex"));
  console.log(lora.verifyMIC(frame, networkKey), lora.decrypt(frame, appKey, networkKey).toString());
}
