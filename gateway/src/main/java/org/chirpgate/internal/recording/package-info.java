/** Recordings as recorders write them: SigMF, WAV and raw samples. */
package org.chirpgate.internal.recording;
