/** Estimates with confidence intervals, and the tables, files and plots that show them. */
package org.chirpgate.internal.bench.report;
