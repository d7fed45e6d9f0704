/** Reading the cluster state, and changing it through the master. */
package dev.larch.cluster.service;
