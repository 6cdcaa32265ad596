{{- define "rookery.egress" -}}
- ports:
    - { port: 53, protocol: UDP }
    - { port: 53, protocol: TCP }
# Public addresses only, which leaves out the cluster's own and the cloud's metadata service.
- ports: [{ port: 443, protocol: TCP }]
  to:
    - ipBlock:
        cidr: 0.0.0.0/0
        except: [10.0.0.0/8, 100.64.0.0/10, 169.254.0.0/16, 172.16.0.0/12, 192.168.0.0/16]
    - ipBlock: { cidr: '2000::/3' }
{{ toYaml .Values.networkPolicy.egress.rules }}
{{- end }}
