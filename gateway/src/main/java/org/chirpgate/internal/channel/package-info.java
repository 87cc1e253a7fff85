/** A channel's recent samples and its noise floor, which every modulation's receiver reads. */
package org.chirpgate.internal.channel;
