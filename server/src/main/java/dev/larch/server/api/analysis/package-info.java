/** The endpoint that shows analysis. */
package dev.larch.server.api.analysis;
