/** Text as people write and read it: frequencies, saved files, numbers and terminal output. */
package org.chirpgate.internal.text;
