apiVersion: v2
name: flexsum
description: What a fleet of inverters, batteries, cars and heat pumps can do together
type: application
version: 0.1.0
appVersion: "0.1.0"
kubeVersion: ">=1.25.0-0"
