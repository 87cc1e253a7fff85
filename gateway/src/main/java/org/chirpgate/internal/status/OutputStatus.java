package org.chirpgate.internal.status;

/**
 * The state of standard output, the capture or the log.
 *
 * @param unit what it carries, such as {@code packet}
 * @param problem why it is losing them now, or empty
 * @param dropped how many it has lost since the start
 */
public record OutputStatus(String name, String unit, String problem, long dropped) {}
