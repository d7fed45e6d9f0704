/** Printing the records of {@code node.monitoring} in Prometheus's text format. */
package dev.larch.server.api.monitoring.prometheus;
