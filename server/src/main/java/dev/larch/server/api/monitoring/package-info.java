/** The endpoints of statistics and information. */
package dev.larch.server.api.monitoring;
