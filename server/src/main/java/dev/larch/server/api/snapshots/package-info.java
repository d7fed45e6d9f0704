/** The endpoints of repositories and snapshots. */
package dev.larch.server.api.snapshots;
