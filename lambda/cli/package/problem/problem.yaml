name: Heuristic Knapsack
uuid: 6f0f6a0e-3f5b-4c1d-9a57-52b7c8e1d4a3
source: 2025 ICPC Asia Chengdu Regional
validation: custom
limits:
  memory: 1024
