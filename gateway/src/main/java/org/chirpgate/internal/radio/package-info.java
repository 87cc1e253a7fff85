/**
 * Live radios. Each source reads its transport on a thread of its own and fills a {@link
 * org.chirpgate.internal.radio.SampleQueue} with whole samples and marked gaps, so that one radio cannot hold up another.
 * A transport of several files has a sub-package, which this package does not know.
 */
@NullMarked
package org.chirpgate.internal.radio;

import org.jspecify.annotations.NullMarked;
