/**
 * Live radios. Each source reads its transport on a thread of its own and fills an {@link
 * org.chirpgate.internal.source.Inlet} with whole samples and marked gaps, so that one radio cannot hold up another.
 */
@NullMarked
package org.chirpgate.internal.source;

import org.jspecify.annotations.NullMarked;
