package org.chirpgate.internal.server;

/**
 * The state of one server's link, and its counts since the start. It holds no secret.
 *
 * @param address scheme, host and port
 * @param problem why it is not connected, or empty
 * @param queued uplinks now waiting, to be sent or for the server's answer
 * @param forwarded uplinks that the server acknowledged
 * @param unacknowledged uplinks sent that it refused or never acknowledged
 * @param expired uplinks that waited too long, or were still waiting at the close
 * @param overflowed uplinks pushed out of a full queue
 * @param unsuitable uplinks that the protocol cannot carry or that the server's filters exclude
 * @param downlinksRefused requests to transmit that could go in none of their windows
 * @param malformed server messages that were skipped
 * @param disconnects times that a working link was lost
 */
public record ServerStatus(
        String address,
        Protocol protocol,
        boolean connected,
        String problem,
        int queued,
        long forwarded,
        long unacknowledged,
        long expired,
        long overflowed,
        long unsuitable,
        long downlinksRefused,
        long malformed,
        long disconnects) {}
