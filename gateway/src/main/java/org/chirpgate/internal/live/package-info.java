/** The running gateway: joins sources, the receiver, forwarders and status, and keeps one clock for them all. */
@NullMarked
package org.chirpgate.internal.live;

import org.jspecify.annotations.NullMarked;
