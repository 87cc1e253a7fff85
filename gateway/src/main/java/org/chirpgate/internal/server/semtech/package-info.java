/** The Semtech UDP protocol. */
@NullMarked
package org.chirpgate.internal.server.semtech;

import org.jspecify.annotations.NullMarked;
