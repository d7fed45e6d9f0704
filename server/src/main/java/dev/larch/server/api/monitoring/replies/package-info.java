/** Printing the records of {@code node.monitoring} in the shapes of the REST API. */
package dev.larch.server.api.monitoring.replies;
