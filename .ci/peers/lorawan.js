// Plays the device and the network server with lora-packet.
//   make TEXT   prints an encrypted and signed uplink, in hexadecimal
//   open HEX    prints whether the MIC holds, and the decrypted text
//   join HEX... checks the frames so far of a join and a confirmed uplink with its answer, and prints the next
const assert = require("node:assert");
const lora = require("lora-packet");

const appKey = Buffer.alloc(16, 0xa5);
const networkKey = Buffer.alloc(16, 0x3c);
const hex = text => Buffer.from(text, "hex");
const rootKey = hex("000102030405060708090a0b0c0d0e0f");

function nextOfJoin([request, accept, uplink, ack]) {
  if (!request) {
    const fields = { MType: "Join Request", AppEUI: hex("00000000000000aa"), DevEUI: hex("00000000000000bb"), DevNonce: hex("1234") };
    return lora.fromFields(fields, null, null, rootKey);
  }
  assert(request.isJoinRequestMessage() && lora.verifyMIC(request, null, rootKey), "the join request is wrong");
  if (!accept) {
    const fields = { MType: "Join Accept", AppNonce: hex("abcdef"), NetID: hex("000000"), DevAddr: hex("00112233"), DLSettings: hex("00"), RxDelay: 1 };
    return lora.fromFields(fields, null, null, rootKey);
  }
  const clear = lora.fromWire(lora.decryptJoinAccept(accept, rootKey));
  assert(clear.isJoinAcceptMessage() && lora.verifyMIC(clear, null, rootKey), "the join accept is wrong");
  const { AppSKey, NwkSKey } = lora.generateSessionKeys(rootKey, clear.NetID, clear.AppNonce, request.DevNonce);
  const data = fields => lora.fromFields({ DevAddr: clear.DevAddr, FCnt: 0, FPort: 1, ...fields }, AppSKey, NwkSKey);
  if (!uplink) return data({ MType: "Confirmed Data Up", payload: "ping" });
  assert(uplink.getMType() === "Confirmed Data Up" && lora.verifyMIC(uplink, NwkSKey), "the uplink is wrong");
  if (!ack) return data({ MType: "Unconfirmed Data Down", FCtrl: { ACK: true }, payload: "pong" });
  assert(ack.getDir() === "down" && ack.getFCtrlACK() && lora.verifyMIC(ack, NwkSKey), "the acknowledgement is wrong");
  return ack;
}

const [command, argument, ...more] = process.argv.slice(2);
if (command === "make") {
  const fields = { MType: "Unconfirmed Data Up", DevAddr: Buffer.from("e60b1234", "hex"), FCnt: 513, FPort: 7 };
  console.log(lora.fromFields({ ...fields, payload: argument }, appKey, networkKey).getPHYPayload().toString("hex"));
} else if (command === "join") {
  const frames = argument ? [argument, ...more].map(frame => lora.fromWire(hex(frame))) : [];
  console.log(nextOfJoin(frames).getPHYPayload().toString("hex"));
} else {
  const frame = lora.fromWire(Buffer.from(argument, "hex"));
  console.log(lora.verifyMIC(frame, networkKey), lora.decrypt(frame, appKey, networkKey).toString());
}
