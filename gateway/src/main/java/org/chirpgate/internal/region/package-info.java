/** Channel plans, and the step from what a user asks for to a list of channels. */
package org.chirpgate.internal.region;
