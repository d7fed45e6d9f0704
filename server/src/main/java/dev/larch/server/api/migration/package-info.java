/** The endpoint of migrations. */
package dev.larch.server.api.migration;
