/** The query for documents that are like others. */
package dev.larch.search.query.similar;
