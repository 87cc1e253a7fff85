/** What the links to all network servers share: settings, the queue, the counts and reconnection. */
@NullMarked
package org.chirpgate.internal.server;

import org.jspecify.annotations.NullMarked;
