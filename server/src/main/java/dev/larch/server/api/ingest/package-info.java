/** The endpoints of pipelines. */
package dev.larch.server.api.ingest;
