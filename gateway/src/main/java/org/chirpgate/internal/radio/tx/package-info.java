/**
 * Puts bursts on the air at given samples of a receiving radio: by that radio's own clock, or in an endless stream whose
 * place against the received samples is either counted or heard.
 */
@NullMarked
package org.chirpgate.internal.radio.tx;

import org.jspecify.annotations.NullMarked;
