/** Packets as a table, as JSON lines and as a capture file. */
package org.chirpgate.internal.output;
