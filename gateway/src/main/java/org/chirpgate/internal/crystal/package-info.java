/** The error of a radio's crystal: what it does to frequencies, and what packets tell of it. */
package org.chirpgate.internal.crystal;
