/** The step from Elasticsearch 8 and 9. */
package dev.larch.server.dialect.version8;
