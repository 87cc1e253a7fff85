/** Looks at a recording as a whole: finds its signals, draws it, and explains why nothing decodes. */
package org.chirpgate.internal.survey;
