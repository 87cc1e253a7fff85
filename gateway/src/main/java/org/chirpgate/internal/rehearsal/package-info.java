/** The whole gateway on loopback, between a simulated radio and a server that checks what it gets. */
@NullMarked
package org.chirpgate.internal.rehearsal;

import org.jspecify.annotations.NullMarked;
