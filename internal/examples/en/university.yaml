version: 1
name: University faculty
description: Rights are given only at the bottom of the tree, and jobs may share them. Heads collect the rights of their staff.
hierarchy: leaf
rights: [read, write, approve]
objects:
  timetable: {type: table}
  student-list: {type: table}
  grades: {type: table}
  syllabus: {type: document}
  exam-papers: {type: document}
  applications: {type: document}
  transcripts: {type: program, active: true}
permissions:
  see-classes:
    timetable: [read]
    student-list: [read]
roles:
  dean:
    inherits: [department-head, office-head]
  department-head:
    inherits: [lecturer, examiner]
  office-head:
    inherits: [registrar, admissions-officer]
  lecturer:
    permissions: [see-classes]
    grants: {syllabus: [read, write], grades: [read]}
  examiner:
    permissions: [see-classes]
    grants: {syllabus: [read], exam-papers: [read, write], grades: [read, write]}
  registrar:
    description: Keeps the timetable and issues transcripts.
    permissions: [see-classes]
    grants: {timetable: [write], grades: [read], transcripts: [call]}
  admissions-officer:
    grants: {applications: [read, approve], student-list: [read, write]}
users:
  nora: {roles: [dean]}
  oleg: {roles: [department-head]}
  priya: {roles: [office-head]}
  quinn: {roles: [lecturer]}
  rosa: {roles: [lecturer, examiner]}
  sam: {roles: [registrar]}
assertions:
  - {role: office-head, cannot: write, object: grades}
  - {user: rosa, can: write, object: grades}
