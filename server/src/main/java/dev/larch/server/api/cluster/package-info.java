/** The endpoints of the cluster's health, state, settings and allocation. */
package dev.larch.server.api.cluster;
