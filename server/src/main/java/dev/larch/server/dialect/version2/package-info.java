/** The step from Elasticsearch 2.4. */
package dev.larch.server.dialect.version2;
