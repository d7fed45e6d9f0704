/** The step from Elasticsearch 6.8. */
package dev.larch.server.dialect.version6;
