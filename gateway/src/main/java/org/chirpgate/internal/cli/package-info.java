/** The command line: one class for each command, which parses flags and hands the work to other packages. */
package org.chirpgate.internal.cli;
