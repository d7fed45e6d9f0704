/** The queries and aggregations of 2.4. */
package dev.larch.server.dialect.version2.search;
